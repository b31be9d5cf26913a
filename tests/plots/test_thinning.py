import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from petrokit._plots.content.decimation import BINS, Samples, distinct_dots
from petrokit._plots.drawing.text_fitting import spread


def noisy(seed, rows, null_share):
    random = np.random.default_rng(seed)
    depth = 1000 + np.cumsum(random.uniform(0.1, 0.2, rows))
    values = random.standard_cauchy(rows)
    values[random.random(rows) < null_share] = np.nan
    return depth, values


@given(st.integers(0, 1000), st.sampled_from([1, 2, 50, 30_000]), st.sampled_from([0, 0.001, 0.5, 1]))
def test_every_bin_keeps_its_extremes_and_no_run_holds_a_null(seed, rows, null_share):
    depth, values = noisy(seed, rows, null_share)
    samples = Samples.between(depth, depth[0] - 1, depth[-1] + 1)
    kept, run = samples.thinned(values)

    bins = ((depth - samples.top) / samples.bin_height).astype(int)
    for extreme in (np.fmin, np.fmax):
        whole, thin = np.full((2, BINS), np.nan)
        extreme.at(whole, bins, values)
        extreme.at(thin, bins[kept], values[kept])
        np.testing.assert_array_equal(thin, whole)
    nulls_above = np.cumsum(np.isnan(values))[kept]
    np.testing.assert_array_equal(np.diff(run) != 0, np.diff(nulls_above) != 0)


def test_an_unbroken_log_thins_to_four_samples_a_bin():
    depth, values = noisy(0, 300_000, 0)
    kept, _ = Samples.between(depth, depth[0], depth[-1]).thinned(values)
    assert len(kept) <= 4 * (BINS + 1)


def test_spans_are_the_intervals_centred_on_the_samples():
    samples = Samples.between(np.arange(100, 104.5, 0.5), 100, 104)
    flags = np.array([0, 0, 1, 1, 1, 0, 1, 0, 0]) == 1
    assert samples.spans(flags).tolist() == [[100.75, 102.25], [102.75, 103.25]]
    assert samples.spans(flags, least=0.6).tolist() == [[100.75, 103.25]]


def test_an_image_keeps_a_thin_bed_and_leaves_a_gap_empty():
    depth = np.r_[np.arange(0, 40, 0.01), np.arange(60, 100, 0.01)]
    arrays = np.zeros((len(depth), 2))
    arrays[1234, 1] = 7
    image = Samples.between(depth, 0, 100).image(arrays, 100)
    assert image[12].tolist() == [0, 7]
    assert np.flatnonzero(np.isnan(image[:, 0])).tolist() == list(range(40, 60))


def test_a_crowd_of_dots_is_thinned_but_an_outlier_stays():
    across, down = np.random.default_rng(0).normal(0.5, 0.01, (2, 100_000))
    across[77_777] = 0.9
    kept = distinct_dots(across, down)
    assert 77_777 in kept
    assert len(kept) < 2000


@given(st.lists(st.tuples(st.floats(0, 10), st.floats(0.1, 0.5)), max_size=20))
def test_spread_labels_keep_their_order_and_never_touch(labels):
    labels.sort()
    heights = np.array([height for _, height in labels])
    centres = np.array(spread([wanted for wanted, _ in labels], list(heights), 10))
    edges = np.r_[0, np.column_stack([centres - heights / 2, centres + heights / 2]).ravel(), 10]
    assert (np.diff(edges) > -1e-9).all()


def test_labels_with_room_stay_where_they_are():
    assert spread([1, 5, 5], [1, 1, 1], 10) == [1, 4.5, 5.5]

import importlib
import pickle

import pytest

import petrokit as pk
from petrokit._base.former_paths import MOVED


@pytest.mark.parametrize("former", MOVED)
def test_a_pickle_finds_each_moved_class(former):
    present, names = MOVED[former]
    for name in names:
        found = pickle.loads(f"c{former}\n{name}\n.".encode())  # a pickle of the class itself
        assert found is getattr(importlib.import_module(present), name)


def test_a_module_that_never_was_is_still_missing():
    with pytest.raises(ModuleNotFoundError):
        importlib.import_module(f"{pk.__name__}._plots.nothing")

// The script: typing, saving, and its messages and units.
// Typed text is never replaced until petrokit has saved it. If the file changed meanwhile, the user chooses.

import { byId, counted, fill, make } from "./dom.js";
import { colouredLine } from "./highlighting.js";

const PAUSE = 300; // milliseconds without a key before the text is sent
const LINE_HEIGHT = 18;

export class Editor {
  isDirty = false; // whether it holds text that is not saved
  problem = null; // the reply that refused the last save
  #base = null; // the revision that the text rests on
  #lastEdit = 0; // the number of the last request that sent text
  #saving = null;
  #script = { text: "", messages: [], units: [] };
  #changed = [0, 0]; // the lines that the last gesture or outside edit wrote
  #drawn = [];

  /** `app` has `ask(request)`, `lastId()` and `showStatus()`. */
  constructor(app) {
    this.app = app;
    const area = (this.area = byId("text"));
    area.oninput = () => this.#typed();
    area.onscroll = () => this.#followScroll();
    area.onblur = () => this.save();
    area.onkeydown = (event) => this.#key(event);
  }

  show(script, follows) {
    if (this.isDirty || follows < this.#lastEdit) return;
    if (script.text !== this.area.value) this.#replaceText(script.text);
    [this.#script, this.#base, this.area.readOnly] = [script, script.revision, false];
    byId("script-name").textContent = script.name;
    const height = this.area.clientHeight;
    this.#showMessages();
    // The messages take their room from the script, and must not cover the line being typed.
    if (this.area.clientHeight < height && document.activeElement === this.area)
      this.#reveal(this.#caretLine, true);
    this.#draw();
  }

  /** Whether all that was typed is now saved. */
  async save() {
    clearTimeout(this.timer);
    while (this.#saving) await this.#saving;
    if (!this.isDirty || this.problem?.isConflict) return !this.isDirty;
    this.#saving = this.#send({ do: "edit", base: this.#base });
    await this.#saving;
    this.#saving = null;
    return this.problem ? false : this.save();
  }

  async resolveConflict(keepMine) {
    return this.#send({ do: "resolve", keepMine });
  }

  goTo([line, column], [lastLine, lastColumn] = [line, column]) {
    this.area.focus();
    this.area.setSelectionRange(this.#offset(line, column), this.#offset(lastLine, lastColumn));
    this.#reveal(line);
  }

  async #send(request) {
    const text = this.area.value;
    const asked = this.app.ask({ ...request, text });
    this.#lastEdit = this.app.lastId();
    const reply = await asked;
    this.problem = reply.error ? reply : null;
    if (!reply.error) [this.#base, this.isDirty] = [reply.revision, this.area.value !== text];
    this.app.showStatus();
    return reply;
  }

  #typed() {
    [this.isDirty, this.#changed] = [true, [0, 0]];
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.save(), PAUSE);
    this.#draw();
    this.app.showStatus();
  }

  #key(event) {
    const { area } = this;
    if (event.key !== "Enter" || event.isComposing || area.readOnly) return;
    event.preventDefault();
    const line = area.value.slice(0, area.selectionStart).split("\n").at(-1);
    area.setRangeText(`\n${line.match(/^[ \t]*/)[0]}`, area.selectionStart, area.selectionEnd, "end");
    area.scrollLeft = 0;
    this.#reveal(this.#caretLine, true);
    this.#typed();
  }

  /** Only what differs is replaced, so that the caret keeps its place. Those lines are shown and marked. */
  #replaceText(text) {
    const [old, isFirst] = [this.area.value, this.#base === null];
    let [start, tail] = [0, 0];
    while (start < old.length && old[start] === text[start]) start++;
    while (tail < Math.min(old.length, text.length) - start && old.at(-1 - tail) === text.at(-1 - tail))
      tail++;
    this.area.setRangeText(
      text.slice(start, text.length - tail),
      start,
      old.length - tail,
      isFirst ? "start" : "preserve",
    );
    if (isFirst) return;
    const lineAt = (offset) => text.slice(0, offset).split("\n").length - 1;
    const first = lineAt(start + (text[start] === "\n" && text.length > old.length));
    this.#changed = [first, Math.max(lineAt(text.length - tail - 1), first) + 1];
    this.#reveal(first);
  }

  #reveal(line, isNudge = false) {
    const [{ area }, y] = [this, line * LINE_HEIGHT];
    if (y >= area.scrollTop && y + 2 * LINE_HEIGHT <= area.scrollTop + area.clientHeight) return;
    area.scrollTop = y - (isNudge ? area.clientHeight - 2 * LINE_HEIGHT : area.clientHeight / 3);
  }

  get #caretLine() {
    return this.area.value.slice(0, this.area.selectionStart).split("\n").length - 1;
  }

  #offset(line, column) {
    return this.area.value.split("\n", line).reduce((sum, text) => sum + text.length + 1, column);
  }

  #followScroll() {
    const { scrollLeft, scrollTop } = this.area;
    byId("mirror").style.translate = `${-scrollLeft}px ${-scrollTop}px`;
    byId("gutter").firstChild.style.translate = `0 ${-scrollTop}px`;
  }

  /** Until the typed text has been checked, lines above and below the edit keep what was known of them. */
  #draw() {
    const [lines, checked] = [this.area.value.split("\n"), this.#script.text.split("\n")];
    const units = Map.groupBy(this.#script.units, ({ line }) => line);
    const placed = this.#script.messages.filter(({ from, severity }) => from && severity !== "note");
    const drawn = lines.map((text, line) => {
      const was = [line, line + checked.length - lines.length].find((at) => checked[at] === text);
      const messages = placed.filter(({ from, to }) => from[0] <= was && was <= to[0]);
      const marks = messages.map(({ from, to, severity }) => {
        const start = from[0] === was ? from[1] : 0;
        return { start, end: Math.max(to[0] === was ? to[1] : text.length, start + 1), kind: severity };
      });
      const isChanged = line >= this.#changed[0] && line < this.#changed[1];
      const key = JSON.stringify([
        text,
        marks,
        units.get(was),
        isChanged,
        messages.map((message) => message.text),
      ]);
      if (this.#drawn[line]?.key === key) return this.#drawn[line];
      const code = Object.assign(colouredLine(text, marks), { className: isChanged ? "changed" : "" });
      return { key, code, margin: marginOf(line, units.get(was) ?? [], messages) };
    });
    renew(
      byId("mirror"),
      drawn.map(({ code }) => code),
    );
    renew(
      byId("gutter").firstChild,
      drawn.map(({ margin }) => margin),
    );
    this.#drawn = drawn;
    this.#followScroll();
  }

  #showMessages() {
    const messages = this.#script.messages.filter(
      ({ from, severity }) => severity === "error" || (from && severity === "warning"),
    );
    const errors = messages.filter(({ severity }) => severity === "error").length;
    const status = errors
      ? counted(errors, "error")
      : messages.length
        ? counted(messages.length, "warning")
        : "no errors";
    Object.assign(byId("script-status"), {
      textContent: status,
      className: errors ? "aside error" : "aside",
    });
    fill(
      byId("script-messages"),
      messages.map(({ severity, text, advice, fixes, from, to }) =>
        make(
          "li",
          { className: severity },
          from &&
            make("button", { className: "place", onclick: () => this.goTo(from, to) }, `Line ${from[0] + 1}`),
          text,
          advice.map((line) => make("p", {}, line)),
          make(
            "div",
            {},
            fixes.map((fix) =>
              make("button", { className: "fix", onclick: () => this.#apply(fix) }, fix.title),
            ),
          ),
        ),
      ),
    );
  }

  #apply({ from, to, text }) {
    if (this.area.value !== this.#script.text) return; // its places are those of older text
    this.area.setRangeText(text, this.#offset(...from), this.#offset(...to), "end");
    this.#typed();
    this.save();
  }
}

/** Leaves alone the children that are the same, since a long script is slow to lay out afresh. */
function renew(parent, children) {
  const old = [...parent.children];
  children.forEach((child, at) => {
    if (!old[at]) parent.append(child);
    else if (old[at] !== child) old[at].replaceWith(child);
  });
  for (const spare of old.slice(children.length)) spare.remove();
}

function marginOf(line, units, messages) {
  const isEmpirical = units.some(({ reading }) => reading === "empirical");
  const text = [...new Set(units.map(({ unit }) => unit))].filter((unit) => unit !== "?").join(" ");
  const fed = units
    .flatMap((own) => Object.entries(own.fed))
    .map(([name, unit]) => `${name} in ${unit}`)
    .join(", ");
  const title = [
    text,
    isEmpirical && `Read as empirical, with ${fed}.`,
    ...messages.map((message) => message.text),
  ];
  const className =
    ["error", "warning"].find((kind) => messages.some(({ severity }) => severity === kind)) ?? "";
  return make(
    "p",
    { className, title: title.filter(Boolean).join("\n") },
    make("span", { className: "number" }, line + 1),
    make("span", { className: isEmpirical ? "unit empirical" : "unit" }, text),
  );
}

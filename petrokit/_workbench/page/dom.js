// Making and finding elements. Text always goes in as text, so that no name can become markup.

export const byId = (id) => document.getElementById(id);

/** `properties` are set on the element; children that are null or false are left out. */
export function make(tag, properties = {}, ...children) {
  const { style, attributes, ...own } = properties;
  const element = Object.assign(document.createElement(tag), own);
  Object.assign(element.style, style);
  for (const [name, value] of Object.entries(attributes ?? {})) element.setAttribute(name, value);
  return fill(element, ...children);
}

export function fill(element, ...children) {
  element.replaceChildren(...children.flat().filter((child) => child != null && child !== false));
  return element;
}

/** `options` are pairs of a value and its label. An open list is left alone unless they change. */
export function setOptions(select, options, chosen) {
  const key = JSON.stringify(options);
  if (select.dataset.options !== key)
    fill(
      select,
      options.map(([value, label]) => new Option(label, value)),
    );
  select.dataset.options = key;
  select.value = chosen;
  return select;
}

export function pressable(label, isPressed, onclick) {
  return make("button", { onclick, attributes: { "aria-pressed": isPressed } }, label);
}

export const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** A message that goes away by itself, in the time that it takes to read. */
export function toast(text, isError = false) {
  const note = make("p", { className: isError ? "error" : "", onclick: () => note.remove() }, text);
  const toasts = byId("toasts");
  toasts.append(note);
  if (toasts.children.length > 3) toasts.firstChild.remove();
  setTimeout(() => note.remove(), 2000 + 70 * text.length);
}

/** Shows text beside the pointer, or with no text hides it. */
export function tip(text, event) {
  const box = byId("tip");
  box.hidden = !text;
  if (!text) return;
  box.textContent = text;
  const fitsRight = event.clientX + 16 + box.offsetWidth < innerWidth;
  box.style.left = `${fitsRight ? event.clientX + 16 : event.clientX - 12 - box.offsetWidth}px`;
  box.style.top = `${Math.min(event.clientY + 16, innerHeight - box.offsetHeight - 4)}px`;
}

/** A cleared context that draws in CSS pixels, as sharply as the screen allows. */
export function contextOf(canvas) {
  const { clientWidth: width, clientHeight: height } = canvas;
  const [across, down] = [width, height].map((size) => Math.round(size * devicePixelRatio));
  if (canvas.width !== across || canvas.height !== down)
    Object.assign(canvas, { width: across, height: down });
  const context = canvas.getContext("2d");
  context.resetTransform();
  context.clearRect(0, 0, across, down);
  context.scale(devicePixelRatio, devicePixelRatio);
  context.font = `10px ${getComputedStyle(canvas).fontFamily}`;
  return context;
}

export function pointIn(element, event) {
  const box = element.getBoundingClientRect();
  return { x: event.clientX - box.left, y: event.clientY - box.top };
}

const LEAST_DRAG = 3; // pixels; anything less is a click, which must not edit

/** Follows a press until it is let go. Then `drop` or `click` is called, or after Escape `cancel`. */
export function follow(press, { move, drop, click, cancel }) {
  const target = press.currentTarget;
  const listening = new AbortController();
  const options = { signal: listening.signal };
  let hasMoved = false;
  const finish = (action, event) => {
    listening.abort();
    delete document.body.dataset.dragging;
    tip();
    action?.(event);
  };
  target.setPointerCapture(press.pointerId);
  document.body.dataset.dragging = "yes";
  target.addEventListener(
    "pointermove",
    (event) => {
      hasMoved ||= Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY) >= LEAST_DRAG;
      if (hasMoved) move(event);
    },
    options,
  );
  target.addEventListener(
    "pointerup",
    (event) => finish(hasMoved ? drop : (click ?? cancel), event),
    options,
  );
  target.addEventListener("pointercancel", (event) => finish(cancel, event), options);
  addEventListener("keydown", (event) => event.key === "Escape" && finish(cancel, event), options);
}

export const isDragging = () => "dragging" in document.body.dataset;

// The socket to petrokit: requests and their replies, and the arrays that a state names.

const KEY_LENGTH = 24;
const ARRAY_TYPES = { f: Float32Array, d: Float64Array, b: Uint8Array };
const RETRY = 1500; // milliseconds

export class Connection {
  #socket;
  #arrays = new Map();
  #waiting = new Map();
  lastId = 0;

  /** `listeners` has a function for each type of message, and for `open` and `close`. */
  constructor(listeners) {
    this.listeners = listeners;
    this.#connect();
  }

  /** Gives the reply. Its `error` says why, if nothing was done. */
  ask(request) {
    if (this.#socket.readyState !== WebSocket.OPEN)
      return Promise.resolve({ error: "petrokit is not running." });
    const id = ++this.lastId;
    this.#socket.send(JSON.stringify({ ...request, id }));
    return new Promise((resolve) => this.#waiting.set(id, resolve));
  }

  #connect() {
    const socket = (this.#socket = new WebSocket(new URL("socket", location.href.replace(/^http/, "ws"))));
    socket.binaryType = "arraybuffer";
    socket.onopen = () => this.listeners.open();
    socket.onmessage = ({ data }) =>
      typeof data === "string" ? this.#take(JSON.parse(data)) : this.#keep(data);
    socket.onclose = () => {
      for (const resolve of this.#waiting.values())
        resolve({ error: "petrokit stopped before it answered." });
      this.#waiting.clear();
      this.listeners.close();
      setTimeout(() => this.#connect(), RETRY);
    };
  }

  #keep(buffer) {
    const key = new TextDecoder().decode(new Uint8Array(buffer, 0, KEY_LENGTH));
    this.#arrays.set(key, new ARRAY_TYPES[key[0]](buffer, KEY_LENGTH));
  }

  #take(message) {
    if (message.type === "reply") {
      this.#waiting.get(message.id)?.(message);
      this.#waiting.delete(message.id);
      return;
    }
    if (message.type === "state") {
      this.#arrays = new Map(message.arrays.map((key) => [key, this.#arrays.get(key)]));
      this.#putArraysIn([message.tracks, message.chart]);
    }
    this.listeners[message.type](message);
  }

  #putArraysIn(part) {
    for (const [name, value] of Object.entries(part ?? {})) {
      if (typeof value === "object") this.#putArraysIn(value);
      else if (this.#arrays.has(value)) part[name] = this.#arrays.get(value);
    }
  }
}

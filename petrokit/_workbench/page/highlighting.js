// Colours one line of a script, and underlines the parts that a message is about.

import { make } from "./dom.js";

const KEYWORDS = "let|param|report|input|function|use|units|zone|if|then|elseif|else|endif|end|and|or|not|in";
const TOKEN = new RegExp(
  [
    "(?<comment>#.*)",
    `(?<quoted>'[^']*'|"[^"]*")`,
    String.raw`(?<bracket>\[[^\]]*\])`,
    String.raw`(?<number>(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)`,
    String.raw`(?<keyword>(?:${KEYWORDS})(?![\p{L}\d_]))`,
    String.raw`(?<call>[\p{L}_][\p{L}\d_]*(?=\())`,
    String.raw`[\p{L}_][\p{L}\d_]*`,
  ].join("|"),
  "giu",
);

/** `marks` have a `start`, an `end` and a `kind`. */
export function colouredLine(text, marks) {
  const tokens = [...text.matchAll(TOKEN)].map((match) => ({
    start: match.index,
    end: match.index + match[0].length,
    kind: Object.keys(match.groups).find((name) => match.groups[name] !== undefined) ?? "",
  }));
  const parts = [...tokens, ...marks];
  const edges = [...new Set([0, text.length, ...parts.flatMap(({ start, end }) => [start, end])])].sort(
    (a, b) => a - b,
  );
  return make(
    "div",
    {},
    edges.slice(1).map((end, at) => {
      const kinds = parts
        .filter((part) => part.start <= edges[at] && end <= part.end)
        .map((part) => part.kind);
      return make("span", { className: kinds.join(" ") }, text.slice(edges[at], end) || " ");
    }),
  );
}

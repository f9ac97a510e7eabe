/** How a text file is stored. UTF-16 is recognised by its byte-order mark alone. */
type TextEncoding = "utf-8" | "utf-8-bom" | "utf-16le" | "utf-16be";

/** Decodes a file's bytes, without the byte-order mark. `encodeText` gives the same bytes back. */
export function decodeText(bytes: Uint8Array): { text: string; encoding: TextEncoding } {
  const encoding = detectEncoding(bytes);
  const label = encoding === "utf-8-bom" ? "utf-8" : encoding;
  let text: string;
  try {
    text = new TextDecoder(label, { fatal: true }).decode(bytes);
  } catch {
    const lenient = new TextDecoder(label).decode(bytes);
    const line = lenient.slice(0, lenient.indexOf("\ufffd")).split("\n").length;
    throw new Error(`line ${line} is not valid ${label.toUpperCase()}; save the file as UTF-8`);
  }
  if (text.includes("\0")) {
    throw new Error(
      "it holds NUL bytes (binary, UTF-32, or UTF-16 with no byte-order mark); save it as UTF-8",
    );
  }
  return { text, encoding };
}

/** For text that is only searched: bytes of an old code page become U+FFFD, and are no error. */
export function decodeLeniently(bytes: Uint8Array): string {
  return new TextDecoder(detectEncoding(bytes).replace("-bom", "")).decode(bytes);
}

/** Encodes text, with the byte-order mark that the encoding calls for. */
export function encodeText(text: string, encoding: TextEncoding): Uint8Array {
  if (encoding === "utf-8") return new TextEncoder().encode(text);
  const marked = `\ufeff${text}`;
  if (encoding === "utf-8-bom") return new TextEncoder().encode(marked);
  const view = new DataView(new ArrayBuffer(marked.length * 2));
  for (let i = 0; i < marked.length; i++) {
    view.setUint16(i * 2, marked.charCodeAt(i), encoding === "utf-16le");
  }
  return new Uint8Array(view.buffer);
}

function detectEncoding([first, second, third]: Uint8Array): TextEncoding {
  if (first === 0xff && second === 0xfe) return "utf-16le";
  if (first === 0xfe && second === 0xff) return "utf-16be";
  return first === 0xef && second === 0xbb && third === 0xbf ? "utf-8-bom" : "utf-8";
}

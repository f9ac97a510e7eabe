// Poetry and Helm each hash a manifest's dependencies as JSON, as their language writes it.

/** Writes each character that the global pattern matches as `\uXXXX`. */
export function withEscapes(json: string, characters: RegExp): string {
  return json.replace(
    characters,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

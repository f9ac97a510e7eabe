const TOKEN = /\{\{|\}\}|\{([^{}]*)\}|[{}]/g;

/** Fills `{name}` placeholders; `{{` and `}}` give literal braces. Values are never re-read. */
export function fillTemplate(template: string, values: Record<string, string>): string {
  return template.replace(TOKEN, (token, name?: string) => {
    if (name === undefined) return token[0]!;
    return Object.hasOwn(values, name) ? values[name]! : token;
  });
}

/** The placeholders of a template, in order. A stray brace is returned as itself. */
export function placeholdersOf(template: string): string[] {
  return [...template.matchAll(TOKEN)]
    .filter(([token]) => token !== "{{" && token !== "}}")
    .map(([token, name]) => name ?? token);
}

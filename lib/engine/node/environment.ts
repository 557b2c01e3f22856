/** The answer, unless the runtime's permissions forbid the question. */
export function ifAllowed<T>(ask: () => T): T | undefined {
  try {
    return ask();
  } catch {
    return undefined;
  }
}

/** An environment variable. An empty one is unset. */
export function variable(name: string): string | undefined {
  return ifAllowed(() => process.env[name]) || undefined;
}

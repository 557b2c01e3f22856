// A list of descriptors: a JSON array, or JSON objects one after another.
import { isFftError } from '../../errors';
import { formatError } from '../../io/errors';
import { decodeText, readTextBytes } from '../../io/text/decode';
import type { Descriptor } from '../../plan/descriptor';
import { type Problem, resolve } from '../../plan/resolve';
import { asInput, withFeed } from '../source';

export interface Listed {
  /** The file and line, for messages. */
  place: string;
  problem: Problem;
}

/** A string, a comment, a bracket or comma, or a run of anything else. */
const TOKEN = /"(?:[^"\\\n]|\\.)*"|(?:#|\/\/).*|[{}[\],]|[^\s"#{}[\],/]+|\S/g;
const EXAMPLE = '{"shape": 1024, "kind": "real"}';

/** Checks every one, so that a mistake at the end shows before any time is spent. */
export function readDescriptors(path: string): Promise<Listed[]> {
  return withFeed(path, ({ name, feed }) =>
    asInput(name, async () => {
      const { text } = decodeText(await feed.run(readTextBytes(feed.source)));
      const listed = [...splitObjects(text.slice(0, text.bytes.length))];
      if (listed.length === 0)
        throw formatError(`it lists no descriptors; write one as ${EXAMPLE}`);
      return listed.map(({ line, json }) => ({
        place: `${name}: line ${line}`,
        problem: parse(line, json),
      }));
    }),
  );
}

/** JSON.parse would not say on which line each object starts. */
function* splitObjects(text: string): Generator<{ line: number; json: string }> {
  let object: { line: number; json: string } | undefined;
  let depth = 0;
  let openList: number | undefined;
  for (const [index, row] of text.split(/\r{0,2}\n|\r/).entries()) {
    const line = index + 1;
    for (const token of row.match(TOKEN) ?? []) {
      if (/^(#|\/\/)/.test(token)) continue;
      if (object || token === '{') {
        (object ??= { line, json: '' }).json += `${token} `;
        depth += Number(token === '{') - Number(token === '}');
        if (depth > 0) continue;
        yield object;
        object = undefined;
      } else if (token === (openList ? ']' : '[')) {
        openList = openList ? undefined : line;
      } else if (token !== ',') {
        const given = token.slice(0, 40);
        throw formatError(`line ${line}: expected a descriptor such as ${EXAMPLE}, got ${given}`);
      }
    }
  }
  if (object) throw formatError(`line ${object.line}: this descriptor's { is never closed`);
  if (openList) throw formatError(`line ${openList}: this list's [ is never closed`);
}

function parse(line: number, json: string): Problem {
  try {
    return resolve(JSON.parse(json) as Descriptor);
  } catch (error) {
    if (isFftError(error)) throw formatError(`line ${line}: ${error.message}`);
    if (!(error instanceof SyntaxError)) throw error;
    const cure = `use straight double quotes and no trailing comma, as in ${EXAMPLE}`;
    throw formatError(`line ${line}: this descriptor is not valid JSON; ${cure}`);
  }
}

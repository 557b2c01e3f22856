// The build for workerd, which forbids compiling, has compile.workerd.mjs instead.
import { EMBEDDED } from './embedded';
import { decode } from './text';

declare const WebAssembly: { Module: new (bytes: Uint8Array) => object };

export function compile(): object {
  if (!EMBEDDED) throw new Error('this build has none; `npm run prebuild -- wasm` makes it');
  return new WebAssembly.Module(decode(EMBEDDED));
}

// The build for workerd, which forbids compiling, has compile.workerd.mjs instead.
import { EMBEDDED } from './embedded';

declare const WebAssembly: { Module: new (bytes: Uint8Array) => object };

export function compile(): object {
  if (!EMBEDDED) throw new Error('this build has none; `npm run prebuild -- wasm` makes it');
  const bytes = new Uint8Array(EMBEDDED.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = EMBEDDED.charCodeAt(i);
  return new WebAssembly.Module(bytes);
}

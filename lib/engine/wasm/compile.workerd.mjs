// compile.ts for workerd, which compiles an imported module when the worker is deployed.
import compiled from './omnifft.wasm';

export const compile = () => compiled;

import { backends } from 'omnifft';
import { hasWasm } from './wasm.mjs';

// Says which backends go untested. Those in OMNIFFT_TEST_REQUIRE (a list, with commas) may not.
export default function reportSkippedBackends() {
  const required = process.env.OMNIFFT_TEST_REQUIRE?.split(',') ?? [];
  const wasm = { name: 'wasm', available: hasWasm, reason: 'run `npm run prebuild -- wasm`' };
  for (const { name, available, reason } of [...backends(), wasm]) {
    if (available) continue;
    if (required.includes(name)) throw new Error(`${name} is required: ${reason}`);
    console.log(`Skipping ${name}: ${reason}`);
  }
}

// The module itself. scripts/bundle.js fills this in, if prebuilds/ has one.
import type { Encoded } from './text';

export const EMBEDDED: Encoded | null = null;

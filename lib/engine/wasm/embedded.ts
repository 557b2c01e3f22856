// The module itself, as text. scripts/bundle.js fills it in, if prebuilds/ has one.
export const EMBEDDED: string = '';

// For scripts/sample.js.
export { wavHeader } from '../../io/wav/write';

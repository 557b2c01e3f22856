// For scripts/sample.js.
export { OUTPUT_FORMATS, SampleEncoder } from '../../io/write-samples';

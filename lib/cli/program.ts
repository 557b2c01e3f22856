import { Command } from 'commander';
import { addBench } from './commands/bench';
import { addInfo } from './commands/info';
import { addResample } from './commands/resample';
import { addSpectrogram } from './commands/spectrogram';
import { addSpectrum } from './commands/spectrum';
import { addTune } from './commands/tune';

export function createProgram(): Command {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- it lies outside rootDir
  const { version } = require('../../package.json') as { version: string };
  const program = new Command('omnifft')
    .description(
      'Spectra, spectrograms and sample-rate conversion for audio, text, .npy and I/Q files',
    )
    .version(version)
    .configureOutput({ outputError: (text, write) => write(text.replace(/^error/, 'omnifft')) })
    .showHelpAfterError('(add --help for the usage)')
    .exitOverride();
  addSpectrum(program);
  addSpectrogram(program);
  addResample(program);
  addBench(program);
  addTune(program);
  addInfo(program);
  return program;
}

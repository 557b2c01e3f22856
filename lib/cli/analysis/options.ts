import { type Command, InvalidArgumentError, Option } from 'commander';
import { isFftError } from '../../errors';
import { BACKEND_NAMES } from '../../plan/descriptor';
import { getWindow, type WindowName } from '../../signal';
import { signedHertz, toNumber } from '../options';

const WINDOWS =
  'hann, hamming, blackman, blackmanharris, flattop, kaiser:BETA, tukey:ALPHA or none';

export function windowOption(): Option {
  return new Option('--window <name>', WINDOWS).argParser(parseWindow).default('hann', 'hann');
}

export function addBandOptions(command: Command): Command {
  return command
    .option('--min-frequency <hz>', 'leave out what lies below this', signedHertz)
    .option('--max-frequency <hz>', 'leave out what lies above this', signedHertz)
    .option('--center-frequency <hz>', 'of I/Q: what the radio was tuned to', signedHertz)
    .option('--log-frequency', 'draw frequency on a logarithmic axis');
}

export function backendOption(): Option {
  return new Option('--backend <name>', 'the FFT library').choices(['auto', ...BACKEND_NAMES]);
}

function parseWindow(text: string): WindowName {
  const [name, ...parameters] = text
    .toLowerCase()
    .replace(/^none$/, 'boxcar')
    .split(':');
  const window = (parameters.length ? [name, ...parameters.map(toNumber)] : name) as WindowName;
  try {
    getWindow(window, 1);
    return window;
  } catch (error) {
    throw isFftError(error) ? new InvalidArgumentError(`Expected ${WINDOWS}.`) : error;
  }
}

export function describeWindow(window: WindowName): string {
  return window === 'boxcar' ? 'no window' : `${[window].flat().join(':')} window`;
}

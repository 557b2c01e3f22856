// What this thread knows from races and imports. Entries that do not apply here are kept too, so
// that exporting loses nothing.
import { fftError, invalid, isFftError } from '../../errors';
import { addon, engine } from '../../engine';
import { cpuName, readText, variable } from '../../engine/platform';
import { findBackend, openedBackends } from '../backends';
import { CHOICES } from '../descriptor';
import {
  parseDocument,
  printDocument,
  type Transform,
  type VendorWisdom,
  type Winner,
  type WisdomDocument,
} from './document';

/** By `familyOf` their transforms, oldest first. */
const winners = new Map<string, Winner[]>();
/** Vendor wisdom that no library of this process has taken. */
const shelved = new Map<string, VendorWisdom>();
let revision = 0;
let hasReadEnvironment = false;
let cpu: string | undefined;

/** The instruction set is part of it, since OMNIFFT_ISA and hypervisors can narrow that. */
function thisCpu(): string {
  if (cpu) return cpu;
  const { model, arch } = cpuName();
  return (cpu = `${model} (${arch}, ${engine().buildInfo().isa})`);
}

/** Equal for transforms that differ at most in direction, in norm and in how they are spelt. */
function familyOf(t: Transform): string {
  const halved = t.kind === 'real' ? t.axes.at(-1) : undefined;
  const used = (strides: readonly number[]): number[] => strides.filter((_, i) => t.shape[i] > 1);
  const layout = [t.shape, t.axes.toSorted(), used(t.strides.signal), used(t.strides.spectrum)];
  const overwrites = t.placement === 'in-place' ? t.placement : t.overwriteInput;
  return [
    t.kind,
    t.precision,
    overwrites,
    t.packFormat,
    t.storage,
    t.threads,
    halved,
    ...layout,
  ].join(' ');
}

export function sameTransform(a: Transform, b: Transform): boolean {
  return a.direction === b.direction && a.norm === b.norm && familyOf(a) === familyOf(b);
}

/** Changes whenever something is learnt. */
export function wisdomRevision(): number {
  return revision;
}

/** The races on this CPU of a transform, in any direction and with any norm, oldest first. */
export function winnersLike(transform: Transform): Winner[] {
  readEnvironment();
  if (winners.size === 0) return [];
  return winners.get(familyOf(transform))?.filter((winner) => winner.cpu === thisCpu()) ?? [];
}

export function recordWinner(outcome: Omit<Winner, 'cpu'>): void {
  remember({ cpu: thisCpu(), ...outcome });
}

/** It replaces a race among the same backends only: others may suit another install. */
function remember(winner: Winner): void {
  const field = ({ nanoseconds }: Winner): string => Object.keys(nanoseconds).sort().join();
  const isReplaced = (old: Winner): boolean =>
    old.cpu === winner.cpu &&
    field(old) === field(winner) &&
    sameTransform(old.transform, winner.transform);
  const family = familyOf(winner.transform);
  const others = winners.get(family)?.filter((old) => !isReplaced(old)) ?? [];
  winners.set(family, [...others, winner]);
  revision++;
}

function merge(document: WisdomDocument): void {
  for (const vendor of document.vendors) {
    if (!handOver(vendor)) shelved.set(JSON.stringify(vendor), vendor);
  }
  document.winners.forEach(remember);
  revision++;
}

function handOver(vendor: VendorWisdom): boolean {
  if (vendor.cpu !== thisCpu() || !findBackend(vendor.backend)?.hasWisdom) return false;
  try {
    addon().importWisdom(vendor.backend, vendor.precision, vendor.text);
    return true;
  } catch (error) {
    // The checksum held, so the text is from another build of the library.
    if (isFftError(error) && error.code === 'ERR_FFT_INVALID') return false;
    throw error;
  }
}

/** Imports the file that OMNIFFT_WISDOM names, once. While that fails, every call throws. */
export function readEnvironment(): void {
  if (hasReadEnvironment) return;
  const file = variable('OMNIFFT_WISDOM');
  if (file) merge(parseDocument(`OMNIFFT_WISDOM (${file})`, readNamedFile(file)));
  hasReadEnvironment = true;
}

function readNamedFile(file: string): string {
  try {
    return readText(file);
  } catch (cause) {
    const problem = `cannot read ${file} (${(cause as NodeJS.ErrnoException).code})`;
    const cure = 'make it with `omnifft tune`, or unset the variable';
    throw fftError('ERR_FFT_INVALID', `OMNIFFT_WISDOM: ${problem}; ${cure}`, { cause });
  }
}

/** Everything that races and imports have taught this thread, as one JSON document. */
export function exportWisdom(): string {
  readEnvironment();
  const own = openedBackends()
    .filter(({ hasWisdom }) => hasWisdom)
    .flatMap(({ name: backend }) =>
      CHOICES.precision.map((precision) => {
        const text = addon().exportWisdom(backend, precision);
        return { cpu: thisCpu(), backend, precision, text };
      }),
    );
  return printDocument({
    winners: [...winners.values()].flat(),
    vendors: [...shelved.values(), ...own],
  });
}

/** Adds a document from `exportWisdom` to what is known. If any of it is corrupt, none is taken. */
export function importWisdom(text: string): void {
  if (typeof text !== 'string') {
    throw invalid('wisdom', 'a string', text, "read the file with the encoding 'utf8'");
  }
  importFrom('wisdom', text);
}

/** The same, with a name for the text in errors. */
export function importFrom(source: string, text: string): void {
  const document = parseDocument(source, text);
  readEnvironment();
  merge(document);
}

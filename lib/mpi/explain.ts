import { samplesType } from '../array/dtype';
import { showBytes } from '../errors';
import { extentOf, showBox } from './box';
import type { Parts } from './parts';
import { mpi } from './native';
import { countSent, type Pass } from './schedule';

export function explain(parts: Parts): string {
  const { descriptor: d, channel, route, schedules, plans, work } = parts;
  const { rank, size } = channel.group;
  const bytesPerNumber = samplesType(d.precision).BYTES_PER_ELEMENT;

  const describe = (pass: Pass): string[] => {
    const { axes, box, reshape } = pass;
    const action =
      axes.length > 0
        ? `transform ${axes.length > 1 ? 'axes' : 'axis'} ${axes.join(', ')} of`
        : 'hold';
    const stage = `${action} ${extentOf(box).join(' x ')} (${showBox(box)})`;
    if (!reshape) return [stage];
    const group = reshape.groups.filter((number) => number === reshape.groups[rank]).length;
    const { messages, numbers } = countSent([pass], rank);
    const exchange = `exchange among ${count(group, 'rank')} in ${count(reshape.rounds, 'round')}`;
    const sent = `${showBytes(numbers * bytesPerNumber)} in ${count(messages, 'message')}`;
    return [stage, `${exchange}, sending ${sent}`];
  };

  const backends = [...new Set(plans.all.map(({ backend }) => backend))].join(', ') || 'none';
  const batched = d.axes.length < d.shape.length ? `, axes ${d.axes.join(', ')}` : '';
  return [
    `${d.kind} ${d.shape.join(' x ')}${batched}, ${d.precision}, ${route.decomposition} decomposition`,
    `rank ${rank} of ${size} (${mpi().version()})`,
    `backend: ${backends}, effort ${d.effort}, threads at most ${d.threads}`,
    ...Object.entries(schedules).flatMap(([direction, { passes }]) => [
      `${direction}:`,
      ...passes.flatMap(describe).map((line, i) => `  ${i + 1}. ${line}`),
    ]),
    `workspace: ${showBytes(work.bytes)}, ${d.workspace}`,
  ].join('\n');
}

function count(n: number, noun: string): string {
  return `${n} ${noun}${n === 1 ? '' : 's'}`;
}

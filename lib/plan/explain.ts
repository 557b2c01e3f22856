import { showBytes } from '../errors';
import { engine, type NativePlan } from '../engine';
import type { Dim, Step } from '../engine/recipe';
import type { Blueprint } from './blueprint';
import { deviceObstacle } from './devices';

const TRANSFORM_NAMES: Record<string, string> = {
  forward: 'complex forward',
  backward: 'complex backward',
  r2c: 'real to complex',
  c2r: 'complex to real',
};

export function explain({ problem, backend, spec }: Blueprint, native: NativePlan): string {
  const d = problem.descriptor;
  const kind = d.kind === 'real' ? `real (${d.packFormat})` : d.kind;
  const version = backend.name === 'builtin' ? engine().buildInfo().isa : backend.version;
  const lines = [
    `${kind} ${d.shape.join(' x ')}, axes ${d.axes.join(', ')}, ${d.precision}, ${d.placement}`,
    `backend: ${backend.name} (${version}), effort ${d.effort}, threads at most ${d.threads}`,
  ];
  const onGpu = backend.name === 'cufft' || backend.name === 'hipfft';
  const obstacle = onGpu && deviceObstacle(d);
  if (obstacle) lines.push(obstacle);
  // A GPU backend's last line is about device arrays.
  const algorithms = native.descriptions.map((text) =>
    obstacle ? text.replace(/\n.*$/, '') : text,
  );
  for (const direction of ['forward', 'backward'] as const) {
    const steps = spec[direction]?.steps;
    if (steps) lines.push(`${direction}:`);
    steps?.forEach((step, i) => {
      lines.push(`  ${i + 1}. ${describe(step)}`);
      if (step.op === 'transform') lines.push(`${algorithms.shift()}`.replace(/^/gm, '     '));
    });
  }
  const workspace = `${showBytes(native.workspaceBytes)}, ${d.workspace}`;
  return [...lines, `workspace: ${workspace}; tables: ${showBytes(native.planBytes)}`].join('\n');
}

function lengths(dims: Dim[]): string {
  return dims.map(({ n }) => n).join(' x ') || '1';
}

function describe(step: Step): string {
  if (step.op === 'zero' || step.op === 'twiddle') {
    return `${step.op} ${lengths(step.dims)} in ${step.to.slot}`;
  }
  const inPlace = step.from.slot === step.to.slot && step.from.offset === step.to.offset;
  const route = inPlace ? `in ${step.to.slot}` : `from ${step.from.slot} to ${step.to.slot}`;
  if (step.op === 'copy') return `${inPlace ? 'scale' : 'copy'} ${lengths(step.dims)} ${route}`;
  return [
    `${TRANSFORM_NAMES[step.kind] ?? step.kind} ${lengths(step.dims)} ${route}`,
    step.batch.length > 0 && `batch of ${lengths(step.batch)}`,
    step.loops.length > 0 && `repeated ${lengths(step.loops)} times`,
    step.scale !== 1 && 'scaled',
  ]
    .filter(Boolean)
    .join(', ');
}

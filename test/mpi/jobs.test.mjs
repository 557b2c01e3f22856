// Real jobs under each MPI's mpirun. Starting one is slow, so each runs many cases: see ranks/.
import { beforeAll, describe, expect, test } from 'vitest';
import { FAMILIES, getsEveryJob, lacks, mpirun, script } from './launch.mjs';

const JOBS = [
  [1, 'vader', ['transforms', 'moves', 'neighbours']],
  [2, 'vader', ['transforms', 'moves', 'neighbours', 'options', 'errors', 'native']],
  [3, 'vader', ['transforms', 'neighbours', 'errors']],
  [4, 'vader', ['transforms', 'moves']],
  [6, 'vader', ['transforms']],
  [2, 'tcp', ['transforms']],
];

for (const family of FAMILIES) {
  const missing = lacks(family);

  for (const [ranks, transport, suites] of getsEveryJob(family) ? JOBS : [JOBS[1]]) {
    const modules = await Promise.all(suites.map((suite) => import(`./ranks/${suite}.mjs`)));
    describe.skipIf(missing)(`${ranks} ranks of ${family} over ${transport}`, () => {
      let job;
      beforeAll(async () => {
        job = await mpirun(ranks, ['test/mpi/ranks/main.mjs', ...suites], { transport, family });
      });
      for (const name of modules.flatMap((module) => Object.keys(module.default))) {
        test(name, () => expect(job.stdout, job.stderr).toContain(`passed: ${name}\n`));
      }
      test('finalizes at exit', () => expect(job.status, job.stderr).toBe(0));
    });
  }

  test.skipIf(missing)(`the Poisson example finds the known solution on ${family}`, async () => {
    const { stdout, stderr } = await mpirun(3, ['examples/poisson-mpi/poisson.js', 35], { family });
    expect(stdout).toContain(`rank 0 of 3 (${family}`);
    expect(Number(stdout.match(/largest error: (.*)/)?.[1]), stderr).toBeLessThan(1e-13);
  });

  if (!getsEveryJob(family)) continue;

  describe.skipIf(missing)(`the end of a job on ${family}`, { concurrent: true }, () => {
    const twoRanks = (second, first) =>
      mpirun(2, script(`const world = init(); if (world.rank) { ${second} } else { ${first} }`), {
        family,
      });

    test.for([
      ['an uncaught exception', `throw new Error('rank one fell')`, 1, /rank one fell/],
      ['an unhandled rejection', `Promise.reject(new Error('lost'))`, 1, /lost/],
      ['a failing status', 'process.exit(7)', 7, /^/],
      ['leaving early', '', 1, /rank 0 is at barrier\(\), but rank 1 is at its exit/],
      ['leaving in mid-call', 'world.barrierAsync(); process.exit(0)', 1, /calls in flight/],
    ])('%s on one rank ends the others', async ([, second, status, stderr]) => {
      const job = await twoRanks(second, 'world.barrier(); setInterval(() => {}, 1000);');
      expect(job).toMatchObject({ status, stderr: expect.stringMatching(stderr) });
    });

    test('a rank that throws while it waits for a peer ends the job', async () => {
      const second = `world.barrierAsync(); setTimeout(() => { throw new Error('late') }, 50)`;
      const job = await twoRanks(second, 'setInterval(() => {}, 1000)');
      expect(job).toMatchObject({ status: 1, stderr: expect.stringMatching(/late/) });
    });

    test('leaving is noticed on a split communicator too', async () => {
      const job = await twoRanks('world.split(0)', 'world.split(0).barrier()');
      expect(job).toMatchObject({ status: 1, stderr: expect.stringMatching(/at its exit/) });
    });

    test('process.exit(0) waits for the others', async () => {
      const job = await twoRanks('process.exit(0)', `setTimeout(console.log, 100, 'done')`);
      expect(job).toMatchObject({ status: 0, stdout: 'done\n' });
    });
  });
}

import { expect, test } from 'vitest';
import { FAMILIES, lacks, mpirun } from '../mpi/launch.mjs';

// CI runs it under the sanitizers too.
for (const family of FAMILIES) {
  test.skipIf(lacks(family, 'the fuzz'))(
    `nothing crashes the raw module for ${family}`,
    async () => {
      const runs = process.env.OMNIFFT_TEST_PRELOAD ? 2000 : 200;
      const job = await mpirun(1, ['test/native/fuzz-mpi.mjs', `--runs=${runs}`], { family });
      expect(job).toMatchObject({ status: 0, stdout: expect.stringContaining(family) });
    },
  );
}

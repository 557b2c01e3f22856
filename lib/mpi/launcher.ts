// What started this process, as far as its environment tells.

/** MPICH stands for all that share its ABI and its launcher, such as Intel MPI and MVAPICH. */
export type Family = 'Open MPI' | 'MPICH';

export interface Launcher {
  name: string;
  /** The processes that it started. */
  size: number;
  /** The MPI to try first. */
  family?: Family;
  /** No other MPI can join its job. */
  isExclusive?: boolean;
}

/** An mpirun within a scheduler's job leaves the scheduler's variables too, so it comes first. */
export function findLauncher(): Launcher | undefined {
  const { env } = process;
  const sized = (size: string | undefined, rest: Omit<Launcher, 'size'>): Launcher | undefined =>
    Number(size) >= 1 ? { ...rest, size: Number(size) } : undefined;
  const pmi: Omit<Launcher, 'size'> = env.MPI_LOCALNRANKS
    ? { name: "MPICH's mpiexec", family: 'MPICH', isExclusive: true }
    : { name: 'a PMI launcher', family: 'MPICH' };
  return (
    sized(env.OMPI_COMM_WORLD_SIZE, {
      name: "Open MPI's mpirun",
      family: 'Open MPI',
      isExclusive: true,
    }) ??
    sized(env.PMI_SIZE ?? env.MPI_LOCALNRANKS, pmi) ??
    sized(env.SLURM_STEP_NUM_TASKS, {
      name: 'srun',
      family: env.PMIX_RANK ? 'Open MPI' : undefined,
    })
  );
}

/**
 * Whether `mpirun` or its like started this process. It needs no MPI, so a program can ask before
 * `init()`, and run alone on a machine that has none.
 */
export function isLaunched(): boolean {
  return findLauncher() !== undefined;
}

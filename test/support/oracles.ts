/** `SEED` picks other cases, and `ORACLE_ROUNDS` runs that many times as many. */
const seed = Number(process.env.SEED ?? 822);

export const seeds = Array.from(
  { length: Number(process.env.ORACLE_ROUNDS ?? 1) },
  (_, round) => seed + round,
);

/** Options for a property test. `PROPERTY_FACTOR=500` runs every such test on 500 times as many inputs. */
export const seeded = (seed, runs) => ({ seed, numRuns: runs * Number(process.env.PROPERTY_FACTOR ?? 1) });

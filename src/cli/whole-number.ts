import { InvalidArgumentError } from 'commander';

/** A parser for the value of a flag or an argument. */
export function wholeNumber(least = 0, most = Number.MAX_SAFE_INTEGER): (text: string) => number {
  const range = most === Number.MAX_SAFE_INTEGER ? '' : ` from ${least} to ${most}`;
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a whole number${range}.`);
  };
}

/** A parser for an argument that takes any number of IDs. */
export const idList = (text: string, earlier: number[] = []): number[] => [...earlier, wholeNumber()(text)];

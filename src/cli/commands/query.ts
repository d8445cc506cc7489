import type { Command } from 'commander';

export function addQueryCommand(program: Command): void {
  void program;
}

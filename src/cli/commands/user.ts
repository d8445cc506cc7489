import type { Command } from 'commander';

export function addUserCommands(program: Command): void {
  void program;
}

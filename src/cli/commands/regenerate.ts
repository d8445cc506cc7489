import type { Command } from 'commander';

export function addRegenerateCommand(media: Command): void {
  void media;
}

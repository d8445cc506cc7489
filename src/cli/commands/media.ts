import type { Command } from 'commander';
import { addRegenerateCommand } from './regenerate.js';

export function addMediaCommands(program: Command): void {
  addRegenerateCommand(program.command('media').description('Look after the media library'));
}

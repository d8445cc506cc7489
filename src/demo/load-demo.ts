import type { App } from '../app.js';

export function loadDemo(app: App): Promise<string | undefined> {
  void app;
  return Promise.resolve(undefined);
}

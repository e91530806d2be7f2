import { createRequire } from 'node:module';
import { dirname } from 'node:path';

const require = createRequire(import.meta.url);

/** The folder that holds `pipelines/` and `schemas/`. */
export const PACKAGE_ROOT = dirname(require.resolve('groundline/package.json'));
/**
 * Of what the engine itself does to a recording between steps. A change of results raises it, and keeps the earlier
 * behaviour for definitions with an earlier `engine`. Version 2 grades, and lets measures outlive changes that spare them.
 */
export const ENGINE_VERSION: number = 2;
export const VERSION = (require('groundline/package.json') as { version: string }).version;

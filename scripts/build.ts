// npm run build: bundles the program into dist/, so that it starts quickly and installs with no dependencies.
import { bundle } from './bundle.ts';

await bundle('dist');

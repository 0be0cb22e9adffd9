export { resultOf } from './play-track.ts';

export { stateOverTime } from './lane-state.ts';

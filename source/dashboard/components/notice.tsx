export { Notice } from './dashboard.tsx';

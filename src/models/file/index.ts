export { readModel } from './read';
export { writeModel } from './write';

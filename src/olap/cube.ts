/** What the layers above know of the cube. None of it loads an operator or a schema. */
export { knowledgeGraphs } from './cube/contexts.js';
export { cubeOf } from './cube/cube.js';
export { describeCube, type CubeDescription, type CubeSelection } from './cube/describe.js';

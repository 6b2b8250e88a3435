// The other half of the suites, which runs beside `cubes.test.js` where there are two cores.
import './datasets.suite.js';
import './query.suite.js';
import './query-edits.suite.js';
import './updates.suite.js';
import './resources.suite.js';
import './cube.suite.js';

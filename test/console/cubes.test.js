// Suites share a process, since a browser and a database take longer to warm up than most take to run.
import './build.suite.js';
import './pivot.suite.js';
import './jobs.suite.js';
import './flights.suite.js';

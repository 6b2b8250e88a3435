/**
 * What piscina loads. It would `require` an ES module, and Node aborts the whole process if a thread
 * is ended in the middle of that. An `import` can be cut short safely, and piscina awaits the handler.
 */
export = { __esModule: true, default: import('./main.js').then((main) => main.default) };

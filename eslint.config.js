import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { noImportCircles } from './scripts/no-import-circles.js';

/** The folders of src/, from the top. Each may import only those after it. */
const layers = [
  'cli',
  'http',
  'database',
  'spark',
  'engine',
  'olap',
  'reasoning',
  'sparql',
  'formats',
  'store',
  'rdf',
  'runtime',
];

const importsPointDown = layers.slice(1).map((layer, index) => ({
  files: [`src/${layer}/**`],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          {
            regex: `^(\\.\\./)+((${layers.slice(0, index + 1).join('|')})/|index\\.js$)`,
            message: `src/${layer} may import only the layers below it.`,
          },
        ],
      },
    ],
  },
}));

const consoleSpeaksHttp = [
  { files: ['src/console/*.{ts,tsx}'], outside: '^\\.\\./' },
  { files: ['src/console/*/*.{ts,tsx}'], outside: '^\\.\\./\\.\\./' },
].map(({ files, outside }) => ({
  files,
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          {
            regex: `${outside}|^(node:|#dist/|quadcube$)`,
            message: 'The console knows the server only through HTTP.',
          },
        ],
      },
    ],
  },
}));

export default typescript.config(
  { ignores: ['dist', '.venv', '.spark'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src/**/*.{ts,cts,tsx}'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { quadcube: { rules: { 'no-import-circles': noImportCircles } } },
    rules: { 'quadcube/no-import-circles': 'error' },
  },
  importsPointDown,
  consoleSpeaksHttp,
);

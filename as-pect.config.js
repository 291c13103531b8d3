// Where as-pect finds the core's tests, and how it starts each.
export default {
  entries: ['tests/core/*.spec.ts'],
  include: [],
  disclude: [/node_modules/],
  instantiate: (memory, createImports, instantiate, binary) =>
    instantiate(binary, createImports({ env: { memory }, auscult: { stageDone() {} } })),
};

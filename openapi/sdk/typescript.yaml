generatorName: typescript-fetch
additionalProperties:
  npmName: clampforce-client
  npmVersion: 1.3.0
  supportsES6: true
  useSingleRequestParameter: true
templateDir: openapi/sdk/templates/typescript
files:
  names.mustache: {folder: src, destinationFilename: names.ts}

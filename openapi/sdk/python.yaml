generatorName: python
additionalProperties:
  packageName: clampforce_client
  projectName: clampforce-client
  packageVersion: 1.3.0
  hideGenerationTimestamp: true
templateDir: openapi/sdk/templates/python
files:
  rest.mustache: {folder: clampforce_client, destinationFilename: generated_rest.py}
  retrying_rest.mustache: {folder: clampforce_client, destinationFilename: rest.py}

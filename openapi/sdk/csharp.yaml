generatorName: csharp
# Plain HttpClient and Newtonsoft.Json suit an add-in on .NET Framework.
library: httpclient
# Otherwise an optional number is a plain double: a friction of 0 is never sent, and an absent
# safety factor reads as 0.
openapiNormalizer:
  SET_PRIMITIVE_TYPES_TO_NULLABLE: number|integer|boolean
additionalProperties:
  packageName: Clampforce.Client
  packageVersion: 1.3.0
  packageGuid: "{6D0C1B52-3F0A-4C57-9A55-0C1A3F6E2B71}"
  targetFramework: netstandard2.0
  supportsRetry: false
  validatable: false
  hideGenerationTimestamp: true
templateDir: openapi/sdk/templates/csharp
files:
  StringEnumConverter.mustache:
    folder: src/Clampforce.Client/Model
    destinationFilename: StringEnumConverter.cs

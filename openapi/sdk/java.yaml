generatorName: java
library: native
additionalProperties:
  groupId: clampforce
  artifactId: clampforce-client
  artifactVersion: 1.3.0
  invokerPackage: clampforce.client
  apiPackage: clampforce.client.api
  modelPackage: clampforce.client.model
  # Otherwise a list that was never set is sent as [], which is not the same as absent.
  containerDefaultToNull: true
  # A choice that is newer than the client is read as UNKNOWN_DEFAULT_OPEN_API.
  enumUnknownDefaultCase: true
  openApiNullable: false
  useJakartaEe: true
  supportUrlQuery: false
  hideGenerationTimestamp: true

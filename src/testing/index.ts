export type { ContractReport, ContractTestOptions, TestRequest } from './contract/options.js';
export { invalid, type TestClient, type TestClientOptions, testClient } from './test-client.js';
export { ContractTestError, type RemoteServer, testContract } from './test-contract.js';

import type { ContractReport, OperationReport } from './options.js';

/** XML has no way at all to write most control characters, or half of a surrogate pair. */
function escaped(text: string): string {
  return text
    .replace(/[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, '\ufffd')
    .replace(/[<>&"\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function testCase({ id, method, path, failures, skipped, seconds }: OperationReport): string {
  const head = `    <testcase classname="${escaped(id)}" name="${escaped(`${method} ${path}`)}" time="${seconds.toFixed(3)}"`;
  const [first] = failures;
  if (first) {
    const details = failures
      .map(({ check, message, curl }) => [`${check}: ${message}`, ...curl].join('\n'))
      .join('\n\n');
    const failure = `<failure type="${first.check}" message="${escaped(first.message)}">${escaped(details)}</failure>`;
    return `${head}>\n      ${failure}\n    </testcase>`;
  }
  return skipped === undefined
    ? `${head}/>`
    : `${head}>\n      <skipped message="${escaped(skipped)}"/>\n    </testcase>`;
}

/** One test case for each operation. */
export function junitOf({ title, seed, operations }: Omit<ContractReport, 'text'>): string {
  const failed = operations.filter(({ failures }) => failures.length > 0).length;
  const skipped = operations.filter((each) => each.skipped !== undefined && each.failures.length === 0).length;
  const counts = `tests="${operations.length}" failures="${failed}" errors="0" skipped="${skipped}"`;
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites ${counts}>`,
    `  <testsuite name="${escaped(title)}" ${counts}>`,
    `    <properties><property name="seed" value="${seed}"/></properties>`,
    ...operations.map(testCase),
    '  </testsuite>',
    '</testsuites>',
    '',
  ].join('\n');
}

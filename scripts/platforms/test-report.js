// Judges a JSON report of vitest's against the list of known differences.
import { differences, findDifference } from '../../test/platforms/differences.js';

const fromTestFolder = (path) => path.replaceAll('\\', '/').replace(/^.*\/(?=test\/)/, '');

function judgeTest(file, { title, status, failureMessages }) {
  const listed = findDifference(file, title);
  if (status === 'passed') {
    if (listed) return ['failed', 'It passes now: take it out of test/platforms/differences.js'];
    return ['passed', failureMessages[0]];
  }
  if (status === 'failed')
    return listed?.mustFail ? ['listed', `${listed.cause}: ${listed.reason}`] : ['failed', failureMessages.join('\n')];
  if (listed && !listed.mustFail) return ['listed', `${listed.cause}: ${listed.reason}`];
  return ['failed', 'It did not run, and test/platforms/differences.js gives no reason'];
}

/** Gives an outcome of `passed`, `listed` or `failed` for each test, and a failure for each entry that is amiss. */
export function judge(report) {
  return report.testResults.flatMap(({ name, status, message, assertionResults: tests }) => {
    const file = fromTestFolder(name);
    const result = (title, [outcome, note]) => ({ name: `${file} > ${title}`, outcome, note });
    const results = tests.map((test) => result(test.title, judgeTest(file, test)));
    if (status === 'failed' && !tests.some((test) => test.status === 'failed')) {
      results.push(result('the file itself', ['failed', message]));
    }
    for (const entry of differences.filter((other) => other.file === file)) {
      if (!tests.some(({ title }) => findDifference(file, title) === entry)) {
        results.push(result(entry.title, ['failed', 'It is listed as a difference, but there is no such test']));
      } else if (file.startsWith('test/traces/') && !entry.mustFail) {
        results.push(result(entry.title, ['failed', 'A trace that is listed must say mustFail']));
      }
    }
    return results;
  });
}

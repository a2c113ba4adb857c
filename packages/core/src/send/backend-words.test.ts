import { expect, it } from 'vitest';
import { backendWords } from './backend-words';

it.each([
  ['{"detail":"event rejected","causes":[]}', [], 'event rejected'],
  ['{"error":{"message":"no such tenant"}}', [], 'no such tenant'],
  ['<!doctype html><title>403 Forbidden</title><style>p{}</style>', [], '403 Forbidden'],
  ['<h1>Bad</h1>\n\u001b[31mrequest\u202e', [], 'Bad [31mrequest'],
  ['Bearer open-sesame is wrong', ['Bearer open-sesame'], 'Bearer … is wrong'],
  ['Api-Token opensesame', ['Api-Token opensesame'], '… …'],
  ['key 0123456789abcdef0123456789abcdef expired', [], 'key … expired'],
  ['', [], ''],
])('makes one safe line of %j', (body, secrets, words) => {
  expect(backendWords(body, secrets)).toBe(words);
});

it('is short', () => {
  expect(backendWords('word '.repeat(1e5)).length).toBeLessThanOrEqual(300);
});

import { expect, test } from 'vitest';
import { isPlainlyNotEnglish, samplesOf } from '../../src/features/english';
import { placed } from '../views/fixtures';

test.each([
  'Ben asla yalan söylemem.',
  'Le chat dort sur la table.',
  'Ich habe gestern ein neues Fahrrad gekauft und es ist sehr schön.',
  'Saya tidak tahu apa yang terjadi.',
  'Мама мыла раму.',
  'דנה קראה ספר חדש.',
  '我们喜欢学习中文。',
])('“%s” is not English', (text) => {
  expect(isPlainlyNotEnglish([text])).toBe(true);
});

test.each([
  '',
  'Hello',
  'Buffalo buffalo Buffalo buffalo buffalo buffalo Buffalo buffalo.',
  'oregano mozzarella tofu salami pesto',
  'José Müller, Łukasz Żak, São Paulo',
  'omg sooo tired lol #nap @mia_k http://a.example/de/la',
  'Her café had a certain je ne sais quoi about it, and they loved that.',
  'Ivana Petrova (Ивана Петрова, born 1981) is a singer.',
  'Let α, β and γ be angles.',
])('“%s” is left to the English models', (text) => {
  expect(isPlainlyNotEnglish([text])).toBe(false);
});

test('a foreign preface does not silence an English book, of which little is read', () => {
  const preface = 'Le chat dort sur la table . '.repeat(40);
  const text = preface + 'They said that the dog would not go there . '.repeat(900);
  const starts = [];
  const sentencesIn = (start: number) => (starts.push(start), [placed(text)]);
  expect(isPlainlyNotEnglish(samplesOf(preface.length, sentencesIn))).toBe(true);
  starts.length = 0;
  expect(isPlainlyNotEnglish(samplesOf(text.length, sentencesIn))).toBe(false);
  expect(starts.length).toBeLessThan(4);
});

import { expect, test } from 'vitest';
import { parseArguments } from '../../src/cli/arguments/index.js';
import { toText } from '../../src/cli/notation.js';
import { defineType } from '../../src/cli/type-names.js';

defineType('Id=quint64');
defineType('Tag=id:Id,data:QByteArray');

const parse = (type: string, word: string) => toText(parseArguments('f', [type], [word])[0]);

test.each([
  ['int', '-3', 'int -3'],
  ['QLocale', 'de_DE', 'QLocale "de_DE"'],
  ['Qt::Alignment', '0x21', 'Qt::Alignment 33'],
  ['QFlags<Own::Flag>', '3', 'QFlags<Own::Flag> 3'],
  ['QMultiMap<int,qint64>', '[[1,2],[1,3]]', 'QMultiMap<int,qlonglong> [[1, 2], [1, 3]]'],
  ['QCborMap', '{"n":9007199254740993}', 'QCborMap {"n": 9007199254740993}'],
  ['QTextFormat', '{"type":2,"properties":{"1":1.0}}', 'QTextFormat {type: 2, properties: {1: double 1}}'],
  ['quint16', '0xFF', 'ushort 255'],
  ['qint64', '-9223372036854775808', 'qlonglong -9223372036854775808'],
  ['double', '-1e3', 'double -1000'],
  ['double', 'nan', 'double NaN'],
  ['bool', 'False', 'bool false'],
  ['QString', '[3]', 'QString "[3]"'],
  ['QByteArray', '00 FF', 'QByteArray <00ff>'],
  ['QByteArray', '', 'QByteArray <>'],
  ['QDateTime', '2024-07-01T12:30-03:30', 'QDateTime 2024-07-01T12:30:00.000-03:30'],
  ['QTime', '01:02:03.5', 'QTime 01:02:03.500'],
  ['QStringList', '["a","1"]', 'QStringList ["a", "1"]'],
  ['QList<qint64>', '[9007199254740993,"1"]', 'QList<qlonglong> [9007199254740993, 1]'],
  ['QMap<int,QByteArray>', '{"2":"00"}', 'QMap<int,QByteArray> {2: <00>}'],
  ['QHash<bool,QPair<int,QDate>>', '[[true,[1,"2024-02-29"]]]', 'QHash<bool,QPair<int,QDate>> {true: [1, 2024-02-29]}'],
  ['QPoint', '{"x":1,"y":-2}', 'QPoint {x: 1, y: -2}'],
  ['QJsonObject', '{"a":[1.5]}', 'QJsonObject {a: [1.5]}'],
  ['QList<Tag>', '[{"id":18446744073709551615,"data":"00"}]', 'QList<Tag> [{id: 18446744073709551615, data: <00>}]'],
  ['QVariantMap', '{"a":1,"b":1.0,"c":{"$uint":1}}', 'QVariantMap {"a": int 1, "b": double 1, "c": uint 1}'],
  ['QVariant', '4294967296', 'qlonglong 4294967296'],
  ['QVariant', 'hello', 'QString "hello"'],
  ['QVariant', '"3"', 'QString "3"'],
])('reads the %s %s', (type, word, text) => {
  expect(parse(type, word)).toBe(text);
});

test.each([
  ['int', '1.5', "Argument 1 (int): Expected an integer, not '1.5'"],
  ['int', '', 'Expected an integer'],
  ['quint8', '300', 'from 0 to 255'],
  ['quint64', '-1', 'from 0 to 18446744073709551615'],
  ['float', '1e40', 'too large'],
  ['double', '1,5', 'Expected a number'],
  ['bool', 'maybe', 'true or false'],
  ['QByteArray', 'hello', 'bytes in hex'],
  ['QDate', '2023-02-29', 'Expected a date'],
  ['QDateTime', '2024-07-01T12:00+05:00[Europe/Berlin]', 'There is no time'],
  ['QStringList', 'a,b', 'Expected JSON'],
  ['QStringList', '[1]', 'must be a string'],
  ['QPoint', 'null', 'not null'],
  ['QCursor', '{"pixmap":"00"}', 'one whole PNG'],
  ['Tag', '{"id":1,"date":""}', "no field 'date'"],
  ['QVariant', '{a:1}', 'Expected JSON'],
  ['QVariant', '{"$unit":1}', 'Unknown type unit'],
])('refuses the %s %j', (type, word, reason) => {
  expect(() => parse(type, word)).toThrow(reason);
});

import { attachment, cookie, redirect } from 'keelson';
import { expect, it } from 'vitest';

it('keeps a line break in a redirect inside the URL', () => {
  expect(redirect('/söka?q=a%20b\r\nx: 1')).toEqual({
    status: 307,
    headers: { location: '/s%C3%B6ka?q=a%20b%0D%0Ax:%201' },
  });
});

it.each([
  ['report.csv', 'attachment; filename="report.csv"'],
  ['书 "1".pdf', `attachment; filename="_ _1_.pdf"; filename*=UTF-8''%E4%B9%A6%20%221%22.pdf`],
  ["a\r\n(b)'\ud800", `attachment; filename="a__(b)'_"; filename*=UTF-8''a%0D%0A%28b%29%27%EF%BF%BD`],
])('names a download %j', (name, header) => {
  expect(attachment(name)).toBe(header);
});

it('makes a cookie that is safe by default, and whose value stays a value', () => {
  expect(cookie('id', 'a; Domain=x')).toBe('id=a%3B%20Domain%3Dx; Path=/; HttpOnly; SameSite=Lax');
  expect(cookie('id', '', { maxAge: 0, sameSite: 'none', httpOnly: false })).toBe(
    'id=; Path=/; Max-Age=0; Secure; SameSite=None',
  );
  expect(() => cookie('a=b', '')).toThrow('cannot be named');
  expect(() => cookie('a', '', { path: '/; Domain=x' })).toThrow('without a semicolon');
});

export const locale = "en-GB";
export const number = new Intl.NumberFormat(locale).format;
export const counted = (count, one, many = `${one}s`) => `${number(count)} ${Number(count) === 1 ? one : many}`;

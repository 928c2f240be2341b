// The word for "password" in many languages. It marks a field's name as a password's, and a value as a label.

/** In lower case and without accents. They also count inside a longer word, as in "Benutzerkennwort". */
const STEMS = [
  'password|passwd|passphrase|passwort|kennwort|wachtwoord|losenord|passord|adgangskode|kodeord|salasan|lykilord',
  'mot ?de ?passe|contrasen|contrasinal|palavra.?passe|pasahitz|jelszo|jelszav|lozink|slaptazod|fjalekalim',
  'kata ?sandi|kata ?laluan|mat ?khau|nenosiri|wagwoord|парол|лозинк|συνθηματικ|κωδικος προσβασης',
  'סיסמ|كلمة المرور|كلمة السر|رمز عبور|گذرواژه|पासवर्ड|পাসওয়ার্ড|รหัสผ่าน|パスワード|密码|密碼|비밀번호',
];
/** These are parts of other words too, so they count only on their own. */
const WHOLE_WORDS = 'senha|has[lł]o|heslo|geslo|sifre|parola|parool|mdp';

/** Text in lower case and without accents. */
export function unaccented(text: string): string {
  return text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
}

const PASSWORD_WORD = new RegExp(`${unaccented(STEMS.join('|'))}|(?<![a-z])(${WHOLE_WORDS})(?![a-z])`);

/** The word for "password" that a text holds, in whichever language. */
export function passwordWordIn(text: string): string | undefined {
  return PASSWORD_WORD.exec(unaccented(text))?.[0];
}

const RIGHT_TO_LEFT = /^(ar|ckb|dv|fa|he|ps|sd|ug|ur|yi)\b/

export function isRightToLeft(locale: string): boolean {
  return RIGHT_TO_LEFT.test(locale)
}

/** A locale that prints and compares as its name, such as `de-DE`. Templates read its properties, and conditions call its methods. */
export class Locale {
  readonly name: string
  readonly languageCode: string
  readonly countryCode: string | null
  readonly languageScriptCode: string | null
  readonly rightToLeftLanguageDirection: boolean

  constructor(name: string) {
    const { baseName, language, region = null, script = null } = new Intl.Locale(name)
    this.name = baseName
    this.languageCode = language
    this.countryCode = region
    this.languageScriptCode = script
    this.rightToLeftLanguageDirection = isRightToLeft(name)
  }

  getName(): string {
    return this.name
  }

  getLanguageCode(): string {
    return this.languageCode
  }

  getCountryCode(): string | null {
    return this.countryCode
  }

  getLanguageScriptCode(): string | null {
    return this.languageScriptCode
  }

  toString(): string {
    return this.name
  }
}

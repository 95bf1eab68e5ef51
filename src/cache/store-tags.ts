// Every entry has two tags beside the user's, so that delete() and flush() stop a running render as a tag does.
export const EVERYTHING = 'all'
export const keyTag = (key: string): string => `key:${key}`
export const userTag = (tag: string): string => `user:${tag}`

/**
 * What format 2 has added. A database of format 1 lacks it until `migrate()`, and an app of that time may have used
 * these names for something of its own.
 */
export const ADDED_TABLES: readonly string[] = [
  'sys_file_storage',
  'sys_template',
  'backend_layout',
  'fe_groups',
]

const ADDED_COLUMNS: Readonly<Record<string, readonly string[]>> = {
  pages: [
    ...['rowDescription', 'editlock', 'module', 'mount_pid', 'mount_pid_ol', 'TSconfig', 'tsconfig_includes'],
    ...['seo_title', 'no_index', 'no_follow', 'canonical_link', 'sitemap_changefreq', 'sitemap_priority'],
    ...['og_title', 'og_description', 'og_image'],
    ...['twitter_title', 'twitter_description', 'twitter_image', 'twitter_card'],
  ],
  tt_content: [
    ...['rowDescription', 'editlock', 'list_type', 'table_class', 'table_header_position', 'table_tfoot'],
    ...['file_collections', 'filelink_size', 'filelink_sorting', 'filelink_sorting_direction'],
    ...['uploads_description', 'uploads_type', 'selected_categories', 'category_field'],
  ],
  sys_file: ['identifier_hash', 'folder_hash', 'last_indexed', 'metadata'],
}

export function isAddedColumn(table: string, field: string): boolean {
  return Object.hasOwn(ADDED_COLUMNS, table) && ADDED_COLUMNS[table]?.includes(field) === true
}

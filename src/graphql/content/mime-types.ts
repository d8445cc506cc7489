const under = (prefix: string, names: string): string[] => names.split(/\s+/).map((name) => prefix + name);

/** The types of file that WordPress accepts. */
export const MIME_TYPES = [
  ...under('image/', 'avif bmp gif heic heic-sequence heif heif-sequence jpeg png tiff webp x-icon'),
  ...under('audio/', 'aac flac midi mpeg ogg wav x-matroska x-ms-wax x-ms-wma x-realaudio'),
  ...under('video/', '3gpp 3gpp2 avi divx mp4 mpeg ogg quicktime webm x-flv x-matroska'),
  ...under('video/x-ms-', 'asf wm wmv wmx'),
  ...under('text/', 'calendar css csv html plain richtext tab-separated-values vtt'),
  ...under('application/', 'java javascript msword octet-stream onenote oxps pdf rar rtf ttaf+xml wordperfect'),
  ...under('application/', 'x-7z-compressed x-gzip x-tar zip'),
  ...under('application/vnd.apple.', 'keynote numbers pages'),
  ...under('application/vnd.ms-', 'access excel powerpoint project write xpsdocument'),
  ...[
    ...under('application/vnd.ms-excel.', 'addin sheet sheet.binary template'),
    ...under('application/vnd.ms-powerpoint.', 'addin presentation slide slideshow template'),
    ...under('application/vnd.ms-word.', 'document template'),
  ].map((type) => `${type}.macroEnabled.12`),
  ...under('application/vnd.oasis.opendocument.', 'chart database formula graphics presentation spreadsheet text'),
  ...under('application/vnd.openxmlformats-officedocument.presentationml.', 'presentation slide slideshow template'),
  ...under('application/vnd.openxmlformats-officedocument.spreadsheetml.', 'sheet template'),
  ...under('application/vnd.openxmlformats-officedocument.wordprocessingml.', 'document template'),
];

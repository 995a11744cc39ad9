import { defineMessages } from '@/shared/i18n'

export const t = defineMessages({
  none: ['本站尚未发布这份文件', 'This site has not published one'],
})

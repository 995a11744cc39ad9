import { defineMessages } from '@/shared/i18n'

export const t = defineMessages({
  back: ['上一步', 'Back'],
  choose: ['选择配置', 'Choose'],
  confirm: ['确认信息', 'Confirm'],
  cores: ['{n} 核', '{n} {n:core|cores}'],
  cpu: ['处理器', 'CPU'],
  create: ['创建', 'Create'],
  createAndStart: ['创建并开机', 'Create and start'],
  disk: ['磁盘', 'Disk'],
  free: [
    '创建和关机期间都不收费。价格以创建时为准，之后涨价不影响这台云电脑。',
    'Creating is free, and so is the time that it is off. This PC’s price never rises, unless you change its plan.',
  ],
  gpu: ['显卡', 'GPU'],
  hardware: ['配置', 'Hardware'],
  hourly: ['约合 {price}/小时', '{price} an hour'],
  image: ['镜像', 'Image'],
  lastsFor: ['余额可用', 'The balance pays for'],
  lastsForMember: ['还可使用', 'Enough for'],
  memory: ['内存', 'Memory'],
  name: ['名称（选填）', 'Name (optional)'],
  next: ['下一步', 'Next'],
  noPlans: ['暂时没有可选的配置，请联系客服', 'No hardware is on sale now; please contact support'],
  required: ['开机所需最低余额', 'Balance needed to start'],
  start: ['创建完成后立即开机', 'Start it as soon as it is ready'],
  steps: ['创建步骤', 'Steps'],
})

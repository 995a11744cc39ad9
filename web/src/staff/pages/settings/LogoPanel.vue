<script setup lang="ts">
import { ImageUp } from '@lucide/vue'
import { useFileDialog } from '@vueuse/core'
import { ElButton } from 'element-plus'
import { api } from '@/shared/api'
import PanelCard from '@/shared/components/PanelCard.vue'
import { confirm, toast } from '@/shared/feedback'
import { common } from '@/shared/messages'
import SiteLogo from '@/shared/shell/SiteLogo.vue'
import { useSite } from '@/shared/site'
import { useAction } from '@/shared/useAction'
import { base64Of } from '@/staff/forms'
import { t } from './messages'

const maxBytes = 500_000
const site = useSite()

const upload = useAction(async (file: File) => {
  if (file.size > maxBytes) return toast(t('logoTooLarge'), 'error')
  await api.put('/api/admin/config/logo', { body: { file: await base64Of(file) } })
  await site.load.reload()
  toast(common('saved'))
})

const remove = useAction(async () => {
  const question = { title: t('removeLogo'), message: t('removeLogoEffect'), action: t('removeLogo'), danger: true }
  if (!(await confirm(question))) return
  await api.delete('/api/admin/config/logo')
  await site.load.reload()
})

const picker = useFileDialog({ accept: 'image/png,image/jpeg,image/webp', multiple: false, reset: true })
picker.onChange((files) => files?.[0] && upload.run(files[0]))
</script>

<template>
  <PanelCard :title="t('logo')" :description="t('logoHint')">
    <SiteLogo :height="64" :alt="t('logo')" class="preview" />
    <div class="row">
      <ElButton :icon="ImageUp" :loading="upload.busy" @click="picker.open()">{{ t('uploadLogo') }}</ElButton>
      <ElButton v-if="site.facts?.logo_url" :loading="remove.busy" @click="remove.run()">
        {{ t('removeLogo') }}
      </ElButton>
    </div>
  </PanelCard>
</template>

<style scoped>
.preview {
  place-self: start;
  outline: 1px solid var(--line);
}
</style>

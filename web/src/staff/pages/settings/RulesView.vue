<script setup lang="ts">
import { ElButton } from 'element-plus'
import { api } from '@/shared/api'
import LoadState from '@/shared/components/LoadState.vue'
import PanelCard from '@/shared/components/PanelCard.vue'
import { formatMoney, formatTime } from '@/shared/format'
import { say } from '@/shared/i18n'
import { useLoad } from '@/shared/useLoad'
import { openDialog } from '@/staff/dialog'
import { word } from '@/staff/words'
import DearerPCsNotice from './DearerPCsNotice.vue'
import { t } from './messages'
import PriceDialog from './PriceDialog.vue'
import { sections } from './sections'
import SettingsForm from './SettingsForm.vue'

const load = useLoad(async () => {
  const [settings, history] = await Promise.all([
    api.get('/api/admin/config'),
    api.get('/api/admin/config/history', { query: { config_key: 'price_per_minute', page_size: 1 } }),
  ])
  return { settings, priced: history.items[0] }
})
</script>

<template>
  <LoadState v-slot="{ data: { settings, priced } }" :load>
    <PanelCard
      :title="word('price')"
      :description="
        priced ? t('changedBy', { name: priced.admin_name, time: formatTime(priced.created_at) }) : t('neverChanged')
      "
    >
      <template #actions>
        <ElButton
          type="primary"
          @click="openDialog(PriceDialog, { price: settings.price_per_minute, onDone: load.reload })"
        >
          {{ t('changePrice') }}
        </ElButton>
      </template>
      <p class="muted">
        <strong>{{ formatMoney(settings.price_per_minute) }}</strong>
        {{ t('perMinute') }} · {{ t('perHour', { amount: formatMoney(settings.price_per_minute * 60) }) }}
      </p>
      <DearerPCsNotice :key="settings.price_per_minute" />
    </PanelCard>
    <div class="sections">
      <SettingsForm
        v-for="section in sections"
        :key="section.title[1]"
        :title="say(section.title)"
        :settings="section.settings"
        :values="settings"
      />
    </div>
  </LoadState>
</template>

<style scoped>
strong {
  color: var(--text);
  font-size: 32px;
  font-weight: 650;
  letter-spacing: -0.02em;
}
.sections {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(min(100%, 460px), 1fr));
  gap: var(--gap);
}
</style>

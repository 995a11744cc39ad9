<script setup lang="ts">
import { ElButton } from 'element-plus'
import { computed, ref, type Component } from 'vue'
import { api, type Schema } from '@/shared/api'
import AppForm from '@/shared/components/AppForm.vue'
import MoneyField from '@/shared/components/MoneyField.vue'
import PanelCard from '@/shared/components/PanelCard.vue'
import TextField from '@/shared/components/TextField.vue'
import { toast } from '@/shared/feedback'
import { say } from '@/shared/i18n'
import { common } from '@/shared/messages'
import { useSite } from '@/shared/site'
import CheckField from '@/staff/components/CheckField.vue'
import CountField from '@/staff/components/CountField.vue'
import FieldGrid from '@/staff/components/FieldGrid.vue'
import { fieldName } from '@/staff/fields'
import { changedFields } from '@/staff/forms'
import ColourField from './ColourField.vue'
import type { Setting } from './sections'
import { confirmThreshold } from './threshold'
import { confirmUnusedLimit } from './unused'

const props = defineProps<{ title: string; settings: Setting[]; values: Schema<'Settings'> }>()

type Form = Record<string, string | number | boolean>

const formOf = (values: Schema<'Settings'>): Form =>
  Object.fromEntries(
    props.settings.map(({ name, kind }) => [name, kind === 'money' ? String(values[name]) : values[name]]),
  )

const inputs: Record<Setting['kind'], Component> = {
  money: MoneyField,
  count: CountField,
  check: CheckField,
  text: TextField,
  colour: ColourField,
}
const site = useSite()
const saved = ref(formOf(props.values))
const form = ref({ ...saved.value })
const changes = computed(() => changedFields(saved.value, form.value))

async function submit() {
  const threshold = changes.value.auto_stop_threshold
  if (threshold !== undefined) {
    const confirmed = await confirmThreshold(String(threshold), Number(saved.value.auto_stop_threshold))
    if (!confirmed) return
  }
  const unusedDays = changes.value.unused_pc_days
  if (unusedDays !== undefined) {
    const confirmed = await confirmUnusedLimit(Number(unusedDays))
    if (!confirmed) return
  }
  saved.value = formOf(await api.put('/api/admin/config', { body: changes.value }))
  form.value = { ...saved.value }
  toast(common('saved'))
  void site.load.reload()
}
</script>

<template>
  <PanelCard :title>
    <AppForm v-slot="{ busy }" :submit>
      <FieldGrid>
        <component
          :is="inputs[kind]"
          v-for="{ name, kind, hint } in settings"
          :key="name"
          v-model="form[name]"
          :label="fieldName(name)"
          :hint="hint && say(hint)"
          v-bind="kind === 'check' ? { class: 'wide' } : kind === 'money' ? { name, required: true } : { name }"
        />
      </FieldGrid>
      <div>
        <ElButton type="primary" native-type="submit" :loading="busy" :disabled="Object.keys(changes).length === 0">
          {{ common('save') }}
        </ElButton>
      </div>
    </AppForm>
  </PanelCard>
</template>

<style scoped>
.wide {
  grid-column: 1 / -1;
}
</style>

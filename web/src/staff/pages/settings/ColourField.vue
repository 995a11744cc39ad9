<script setup lang="ts">
import TextField from '@/shared/components/TextField.vue'
import { t } from './messages'

defineProps<{ label: string }>()
const value = defineModel<string>({ required: true })
</script>

<template>
  <TextField v-model="value" :label>
    <template #prefix>
      <input
        type="color"
        :aria-label="t('pickColour')"
        :value="/^#[0-9a-f]{6}$/i.test(value) ? value : '#0a6e62'"
        @input="value = ($event.target as HTMLInputElement).value"
      />
    </template>
  </TextField>
</template>

<style scoped>
input[type='color'] {
  width: 26px;
  height: 26px;
  padding: 0;
  border: 0;
  background: none;
  cursor: pointer;
}
</style>

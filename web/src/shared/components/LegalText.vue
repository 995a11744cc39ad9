<script setup lang="ts">
import { computed } from 'vue'
import type { Schema } from '../api'
import { formatTime } from '../format'
import { defineMessages, language } from '../i18n'

const props = defineProps<{ text: Schema<'LegalText'> }>()

const t = defineMessages({
  published: ['第 {version} 版，发布于 {time}', 'Version {version}, published on {time}'],
  untranslated: ['本文只有英文版。', 'This text is in Chinese only.'],
})
const otherLanguage = computed(() => (language.value === 'zh' ? 'en' : 'zh'))
const shownIn = computed(() => (props.text[`content_${language.value}`] ? language.value : otherLanguage.value))
</script>

<template>
  <div class="muted small">
    <p>{{ t('published', { version: text.version, time: formatTime(text.published_at) }) }}</p>
    <p v-if="shownIn !== language">{{ t('untranslated') }}</p>
  </div>
  <div class="legal-text" :lang="shownIn">{{ text[`content_${shownIn}`] }}</div>
</template>

<style scoped>
.legal-text {
  font-size: 15px;
  line-height: 1.75;
  overflow-wrap: anywhere;
  white-space: pre-wrap;
}
</style>
